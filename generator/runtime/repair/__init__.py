"""Robust parsing: the nearest sentence to what was said."""
