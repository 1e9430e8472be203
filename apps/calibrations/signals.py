from django.dispatch import Signal

# Sent inside the transaction, with `calibration`, `change` ("added", "changed" or "withdrawn") and `by`.
calibration_saved = Signal()
