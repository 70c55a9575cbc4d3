from assessment.approval import demo
from assessment.approval.blockers import blockers
from assessment.approval.models import Assessment, Capacity, State, SubStandard
from assessment.demo import stock
from assessment.jobs.models import Job
from assessment.ratings.models import Rating
from assessment.register import extensions
from assessment.register.access import registers_kept_by
from assessment.register.services import loading_for


def test_the_stock_has_an_assessment_in_every_state(db, quick_pdfs, run_jobs, monkeypatch, login):
    monkeypatch.setattr(extensions, "demo_loaders", [extensions.DemoLoader("approval", demo.load)])
    loaded = stock.load()
    assert (Rating.objects.count(), Job.objects.count()) == (0, 1)
    run_jobs()
    assert set(Job.objects.values_list("state", flat=True)) == {"succeeded"}
    assert set(Assessment.objects.values_list("state", flat=True)) == set(State.values)
    assert all(
        each.submission.approved for each in Assessment.objects.filter(state__in=["approved", "superseded"])
    )
    assert (Capacity.objects.count(), SubStandard.objects.get().measures.count()) == (2, 2)

    assert not loaded.structures["mill-lane"].assessments.exists()
    assert not loading_for(loaded.owner).confirmed
    assert [each.key for each in blockers(loaded.owner.assessments.get())] == ["loading_unconfirmed"]
    assert list(registers_kept_by(loaded.users["assessor"])) == [loaded.owner]
    client = login(loaded.users["viewer"])
    assert all(client.get(each.get_absolute_url()).status_code == 200 for each in Assessment.objects.all())
