"""ODB++: the job's files, their features, packages, components and layers."""
