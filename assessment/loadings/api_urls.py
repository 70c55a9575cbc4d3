from django.urls import path

from assessment.loadings import api

SETS = "organisations/<int:owner_pk>/loading-sets/"
CONFIRMATIONS = "organisations/<int:owner_pk>/loading-confirmations/"

urlpatterns = [
    path(SETS, api.SetList.as_view(), name="loading-sets"),
    path(SETS + "<int:number>/", api.SetDetail.as_view(), name="loading-set"),
    path(SETS + "<int:number>/file/", api.SetFile.as_view(), name="loading-file"),
    path(SETS + "<int:number>/copy/", api.SetCopy.as_view(), name="loading-copy"),
    path(SETS + "<int:number>/choose/", api.SetChoose.as_view(), name="loading-choose"),
    path(SETS + "<int:number>/confirm/", api.SetConfirm.as_view(), name="loading-confirm"),
    path(CONFIRMATIONS, api.ConfirmationList.as_view(), name="loading-confirmations"),
    path(CONFIRMATIONS + "<int:pk>/withdraw/", api.ConfirmationWithdraw.as_view(), name="loading-withdraw"),
]
