from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.models import EDITING_ROLES, Kind, Membership, Organisation
from apps.api.endpoints import Endpoint
from apps.api.filters import by_choice, by_text
from apps.api.models import Token

CHOOSABLE = (Kind.AUTHORITY, Kind.VERIFIER)


class OrganisationSerializer(serializers.ModelSerializer):
    class Meta:
        model = Organisation
        fields = ("id", "name", "kind")


class MembershipSerializer(serializers.ModelSerializer):
    organisation = OrganisationSerializer()

    class Meta:
        model = Membership
        fields = ("organisation", "role")


class MeSerializer(serializers.ModelSerializer):
    id = serializers.UUIDField(source="user.id")
    name = serializers.CharField(source="user.name")
    email = serializers.CharField(source="user.email")
    memberships = serializers.SerializerMethodField()

    class Meta:
        model = Token
        fields = ("id", "name", "email", "memberships", "read_only", "expires_at")

    @extend_schema_field(MembershipSerializer(many=True))
    def get_memberships(self, token: Token) -> Any:
        active = token.user.memberships.filter(is_active=True).select_related("organisation")
        return MembershipSerializer(active.order_by("created_at"), many=True).data


class Me(Endpoint):
    """The token's person, with their organisations and roles."""

    tag = "Account"
    serializer_class = MeSerializer

    def retrieve(self, request: Request) -> Response:
        return self.show(request.auth)


class Organisations(mixins.ListModelMixin, Endpoint):
    """The authorities and verifying bodies that an operator's editors can choose from."""

    tag = "Account"
    serializer_class = OrganisationSerializer
    filters = {"kind": by_choice([kind.value for kind in CHOOSABLE]), "q": by_text("name__icontains")}

    def get_queryset(self) -> QuerySet[Organisation]:
        is_editor = Organisation.objects.of(self.request.user, Kind.OPERATOR, EDITING_ROLES).exists()
        return Organisation.objects.filter(kind__in=CHOOSABLE if is_editor else ())
