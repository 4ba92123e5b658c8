"""Frames and slots, and the parser that every module has."""
