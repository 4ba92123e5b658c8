"""Matching Home Assistant's sentences as hassil does, on tables over word pieces."""
