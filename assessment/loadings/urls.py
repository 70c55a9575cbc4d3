from django.urls import URLPattern

app_name = "loadings"
urlpatterns: list[URLPattern] = []
