"""Whisper, steered by next words. `speech/whisper_engine.py` puts the parts together."""
