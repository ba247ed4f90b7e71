"""From a temperature record to loads."""
