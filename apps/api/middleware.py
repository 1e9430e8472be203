from django.utils.deprecation import MiddlewareMixin


class ApiMiddleware(MiddlewareMixin):
    pass
