from django.urls import path

from assessment.effects import api

urlpatterns = [
    path("structures/<int:pk>/effects/", api.SaveView.as_view(), name="effects-save"),
    path("structures/<int:pk>/effects/preview/", api.PreviewView.as_view(), name="effects-preview"),
    path("effects/template.<slug:extension>", api.TemplateView.as_view(), name="effects-template"),
]
