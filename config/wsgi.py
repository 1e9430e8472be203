import gc
import os
from importlib import import_module

from django.conf import settings
from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

application = get_wsgi_application()
# Now, so that no visitor waits for every view to be imported.
import_module(settings.ROOT_URLCONF)
# A full collection would walk all that was imported, and stall a request while it does.
gc.freeze()
gc.set_threshold(10_000)
