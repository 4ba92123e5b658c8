"""From text, as it is typed or saved, to words."""
