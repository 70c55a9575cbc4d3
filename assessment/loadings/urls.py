from django.urls import path

from assessment.loadings import views

SET = "loading/<int:owner_pk>/sets/<int:number>/"

app_name = "loadings"
urlpatterns = [
    path("loading/", views.index, name="index"),
    path("loading/<int:owner_pk>/", views.overview, name="owner"),
    path("loading/<int:owner_pk>/confirmations/<int:pk>/withdraw/", views.withdraw, name="withdraw"),
    path(SET, views.detail, name="detail"),
    path(SET + "file/", views.file, name="file"),
    path(SET + "copy/", views.copy, name="copy"),
    path(SET + "upload/", views.upload, name="upload"),
    path(SET + "choose/", views.choose, name="choose"),
    path(SET + "confirm/", views.confirm, name="confirm"),
]
