"""Tables of test results, in each layout that laboratories use."""
