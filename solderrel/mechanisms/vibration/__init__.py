"""Vibration and shock: the board as a plate on its supports, and the strain under each part.

``keys``, ``loads``, ``spectrum_file``, ``supports``, ``carried``, ``laminate``
    What the user and the board's file say, and what is assumed where they are silent.
``structure``, ``response``, ``steinberg``, ``margins``
    From those to modes, to strains, and to each part's margin.
``cautions``, ``resonance``, ``remedies``, ``result``, ``analysis``, ``mechanism``
    What to know, what to change, and the run from end to end.
"""
