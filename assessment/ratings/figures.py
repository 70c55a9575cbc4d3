def of_level(rating, level):
    return {}


def sensitivities(rating):
    return []


def sheets(rating, keys):
    return []
