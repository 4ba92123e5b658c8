"""Number words: CLDR's rules for spelling a number, turned into grammar rules."""
