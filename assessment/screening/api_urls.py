from assessment.core.viewsets import routes
from assessment.screening import api

urlpatterns = routes(screening=("screenings", api.Screenings), route=("routes", api.Routes))
