from assessment.core.viewsets import routes
from assessment.loadings import api

urlpatterns = routes(
    loading_set=("organisations/<int:owner_pk>/loading-sets", api.Sets),
    loading_confirmation=("organisations/<int:owner_pk>/loading-confirmations", api.Confirmations),
)
