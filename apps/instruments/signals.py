from django.dispatch import Signal

# Sent inside the transaction, with `instrument`, `successor` and `by`.
streams_handed_over = Signal()
