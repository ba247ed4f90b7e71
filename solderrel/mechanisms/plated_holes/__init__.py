"""Plated holes: barrels that crack as the laminate swells and shrinks through its thickness.

``keys``, ``groups``, ``rules``
    What the user and the board's file say, and what is assumed where they are silent.
``barrel``, ``model``, ``coupon``
    The equations, the life of a group of holes, and a test that anchors it.
``levers``, ``result``, ``mechanism``
    What to change, what a result holds, and all this as the engine sees it.
"""
