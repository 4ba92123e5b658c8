"""Home Assistant's sentences, in hassil's format, as a grammar over word pieces."""
