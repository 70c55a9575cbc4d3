from django.urls import path

from assessment.ratings import api

urlpatterns = [
    path("structures/<int:pk>/rate/", api.Rate.as_view(), name="rate"),
    path("ratings/", api.RatingList.as_view(), name="rating-list"),
    path("ratings/<int:pk>/", api.RatingDetail.as_view(), name="rating-detail"),
    path("ratings/<int:pk>/pdf/", api.RatingPdf.as_view(), name="rating-pdf"),
    path("ratings/<int:pk>/input/", api.RatingInput.as_view(), name="rating-input"),
    path("ratings/<int:pk>/loading/", api.RatingLoading.as_view(), name="rating-loading"),
    path("ratings/<int:pk>/compare/<int:other>/", api.RatingComparison.as_view(), name="rating-compare"),
]
