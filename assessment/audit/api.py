from django.db.models import QuerySet
from rest_framework import generics, serializers

from assessment.audit.models import AuditEntry
from assessment.core.http import actor
from assessment.register.access import get_structure


class AuditEntrySerializer(serializers.ModelSerializer):
    class Meta:
        model = AuditEntry
        fields = "__all__"


class StructureTrail(generics.ListAPIView):
    """A structure's audit trail, newest first."""

    queryset = AuditEntry.objects.none()
    serializer_class = AuditEntrySerializer

    def get_queryset(self) -> QuerySet[AuditEntry]:
        return get_structure(actor(self.request), self.kwargs["pk"]).audit_entries.all()
