"""From identified footprints to an assembly: overrides, panels and mirrored parts."""
