from django.urls import path

from assessment.external import views

app_name = "external"
urlpatterns = [
    path("structures/<int:pk>/external-results/", views.index, name="index"),
    path("structures/<int:pk>/external-results/new/", views.new, name="new"),
    path("external-results/<int:pk>/", views.detail, name="detail"),
    path("external-results/<int:pk>/file/", views.attachment, name="file"),
    path("external-results/<int:pk>/withdraw/", views.withdraw, name="withdraw"),
    path("external-results/<int:pk>/void/", views.void, name="void"),
]
