from assessment.core.viewsets import routes
from assessment.jobs import api

urlpatterns = routes(job=("jobs", api.Jobs))
