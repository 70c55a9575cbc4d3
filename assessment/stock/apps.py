from django.apps import AppConfig


class StockConfig(AppConfig):
    name = "assessment.stock"
