import pytest
from django.core.files.storage import default_storage

from apps.core.errors import Refused
from apps.evidence.models import DamagedFile, StoredFile
from config.storage import files_settings
from tests.operations.bucket import bucket_settings
from tests.world import PDF


@pytest.fixture
def use_bucket(settings, monkeypatch):
    with bucket_settings() as variables:

        def use(**changes):
            for name, value in {**variables, **changes}.items():
                monkeypatch.setenv(name, value)
            settings.STORAGES = {**settings.STORAGES, "default": files_settings()}

        yield use


def test_evidence_is_kept_in_the_bucket_and_its_loss_is_named(world, use_bucket, settings):
    use_bucket()
    file = world.attach(world.installation, name="permit.pdf").file
    assert [kept.key for kept in default_storage.bucket.objects.all()] == [f"site/{file.content.name}"]
    assert not (settings.MEDIA_ROOT / file.content.name).exists()
    assert file.read() == PDF + b"permit.pdf"
    default_storage.delete(file.content.name)
    with pytest.raises(DamagedFile, match="missing"):
        StoredFile.objects.get().read()


def test_a_write_that_the_bucket_refuses_saves_nothing(world, use_bucket):
    use_bucket(S3_BUCKET="no-such-bucket")
    with pytest.raises(Refused, match="could not be stored"):
        world.attach(world.installation)
    assert not StoredFile.objects.exists()
