"""From damage to a verdict, for every way of failing."""
