from assessment.core.viewsets import routes
from assessment.library import api

urlpatterns = routes(library=("library", api.Entries))
