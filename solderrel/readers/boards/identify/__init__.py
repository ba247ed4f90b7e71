"""From a footprint's facts to a kind of part."""
