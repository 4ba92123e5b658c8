"""The limits on networks. `docs/limits.md` states each of them."""

MAX_WORD_NUMBER = 1_000_000
MAX_DIGITS = 18
MAX_DECIMALS = 6
# The numbers of a class whose values agreement or a formula must tell apart.
MAX_OBSERVED_NUMBERS = 20_000
# Operators and operands of a formula, with the attributes that it uses written out.
MAX_FORMULA_SIZE = 1_000
# The automaton over the roles of one concept.
MAX_ORDER_STATES = 20_000
MAX_ORDER_TRANSITIONS = 120_000
MAX_ORDER_WORK = 2_000_000
# Pairs of a concept or class and its restrictions.
MAX_VIEWS = 50_000
# Combinations of attribute values that are tried for one concept or class.
MAX_COMBINATIONS = 2_000_000
