"""The life models, one folder each."""
