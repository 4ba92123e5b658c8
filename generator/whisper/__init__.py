"""Whisper, steered by next words. `speech/whisper_engine.py` joins the parts."""
