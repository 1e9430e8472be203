"""What one case may hold. Each limit is far above real use; formulas have theirs in `gum`."""

DOCUMENT_BYTES = 100_000_000
DOCUMENT_PARTS = 4_000_000  # objects, lists and fields together
MAGNITUDE = 1e30  # of any figure in a case
SMALLEST_QUANTITY, LARGEST_QUANTITY = 1e-100, 1e100
ID_LENGTH = 200
NAME_LENGTH = 1_000
TEXT_LENGTH = 20_000

INSTRUMENTS = 50_000
STREAMS = 2_000  # and as many sources
LINES = 100_000  # in one balance, and as many stocks
FACTORS = 100
INPUTS = 500
CORRELATIONS = 10_000
COMPONENTS = 100
TERMS = 200_000  # lines, stocks, factors and inputs of the whole case
READINGS = 5_000_000  # listed in `amounts`, in the whole case
COUNT = 1_000_000_000

TRIALS = 100_000_000
DRAWS = 20_000_000_000  # trials × the draws that one trial of every stream and source takes
SEED = 2**64 - 1

FAULTS_REPORTED = 100
