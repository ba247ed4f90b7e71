"""Will the board bear its vibration and shock, and what would help?"""
