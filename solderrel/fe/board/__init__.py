"""A whole board as triangles, and the thin plate that bends on them.

``rings``, ``mesher``, ``mesh``
    Closed outlines, how they are filled with triangles, and how to read a field on those.
``conduction``
    How heat spreads along it.
``plate``, ``modes``
    The plate's stiffness and curvature, and its natural modes on given supports.
"""
