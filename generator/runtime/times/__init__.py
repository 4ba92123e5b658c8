"""From the slots of a time network to dates, durations and spans."""
