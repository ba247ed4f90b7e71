"""IPC-2581, revisions B and C: the file as a whole, its components, layers and shapes."""
