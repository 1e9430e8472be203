from django.dispatch import Signal

# Sent with `version` inside the transaction that froze it or changed its status, for the apps above this one.
version_moved = Signal()
