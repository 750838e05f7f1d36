# The table reader goes with the text objects, which both libraries carry.
