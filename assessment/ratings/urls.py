from django.urls import path

from assessment.ratings import views

app_name = "ratings"
urlpatterns = [
    path("structures/<int:pk>/rate/", views.rate, name="rate"),
    path("structures/<int:pk>/ratings/", views.rating_list, name="list"),
    path("ratings/<int:pk>/", views.rating_detail, name="detail"),
    path("ratings/<int:pk>/working/", views.working, name="working"),
    path("ratings/<int:pk>/decks/<int:deck>/", views.rating_detail, name="deck"),
    path("ratings/<int:pk>/decks/<int:deck>/working/", views.working, name="deck_working"),
    path("ratings/<int:pk>/compare/<int:other>/", views.comparison, name="compare"),
    path("ratings/<int:pk>/pdf/", views.pdf, name="pdf"),
    path("ratings/<int:pk>/input/", views.input_file, name="input"),
    path("ratings/<int:pk>/loading/", views.loading_file, name="loading"),
    path("ratings/<int:pk>/tables/", views.tables_file, name="tables"),
    path("ratings/<int:pk>/saf/", views.saf_file, name="saf"),
    path("ratings/<int:pk>/decks/<int:deck>/saf/", views.saf_file, name="saf"),
]
