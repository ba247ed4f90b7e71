"""One folder for each question that a user asks: its options, analysis, view and plots."""
