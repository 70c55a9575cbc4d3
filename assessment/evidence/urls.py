from django.urls import path

from assessment.evidence.models import Defect, Survey, TestSet
from assessment.evidence.views import common, defects, overview, sets, surveys

app_name = "evidence"
urlpatterns = [
    path("structures/<int:pk>/evidence/", overview.index, name="index"),
    path("structures/<int:pk>/test-sets/new/<slug:kind>/", sets.new, name="new_set"),
    path("test-sets/<int:pk>/", sets.detail, name="set"),
    path("test-sets/<int:pk>/edit/", sets.edit, name="edit_set"),
    path("test-sets/<int:pk>/specimens/<int:number>/", sets.exclusion, name="exclusion"),
    path("test-sets/<int:pk>/set-aside/", sets.set_aside, name="set_aside"),
    path("test-sets/<int:pk>/void/", sets.void, name="void_set"),
    path("test-sets/<int:pk>/attach/", common.attach, {"model": TestSet}, name="attach_to_set"),
    path("test-decisions/<int:pk>/withdraw/", sets.withdraw, name="withdraw"),
    path("structures/<int:pk>/defects/new/<slug:kind>/", defects.new, name="new_defect"),
    path("defects/<int:pk>/", defects.detail, name="defect"),
    path("defects/<int:pk>/supersede/", defects.supersede, name="supersede"),
    path("defects/<int:pk>/correct/", defects.correct, name="correct"),
    path("defects/<int:pk>/repair/", defects.repair, name="repair"),
    path("defects/<int:pk>/reopen/", defects.reopen, name="reopen"),
    path("defects/<int:pk>/void/", defects.void, name="void_defect"),
    path("defects/<int:pk>/attach/", common.attach, {"model": Defect}, name="attach_to_defect"),
    path("structures/<int:pk>/surveys/new/<slug:kind>/", surveys.new, name="new_survey"),
    path("surveys/<int:pk>/", surveys.detail, name="survey"),
    path("surveys/<int:pk>/edit/", surveys.edit, name="edit_survey"),
    path("surveys/<int:pk>/void/", surveys.void, name="void_survey"),
    path("surveys/<int:pk>/attach/", common.attach, {"model": Survey}, name="attach_to_survey"),
    path("attachments/<int:pk>/", common.attachment, name="attachment"),
    path("attachments/<int:pk>/thumbnail/", common.attachment, {"thumbnail": True}, name="thumbnail"),
    path("attachments/<int:pk>/void/", common.void_attachment, name="void_attachment"),
]
