"""Finite elements for joints on flat lands: chips, castellated ceramics, QFNs, LGAs and tabs.

A quarter of the assembly is meshed in bricks. Board and body are linear, so they condense to the
nodes of the solder's faces. A first pass with every joint coarse finds the worst one, and a
second, with that joint and the bricks around it fine, finds its energy.

``problem``
    What is to be solved, and how finely.
``lines``, ``joint_mesh``
    The grid, and one joint's solder on it.
``plates``
    Board and body as the solder feels them.
``mounted``, ``solution``
    All joints together, and the run from end to end.
"""
