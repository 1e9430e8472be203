"""The import of a Finnish delivery log of 200 meters, from the upload to the commit."""

import datetime
import multiprocessing
import os
import random
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor

import django
import xlsxwriter
from django.core.management import call_command

from tests.benchmarks import databases
from tests.benchmarks.figures import peak_memory_mb, report

DELIVERIES = 100_000


def run():
    for file_format in ("csv", "xlsx"):
        content = delivery_log(DELIVERIES, file_format)
        with databases.empty():
            _judge(f"{file_format.upper()}, PostgreSQL", content, databases.url_of("empty"))
        _judge(f"{file_format.upper()}, SQLite", content, "")


def _judge(setting, content, database_url):
    # A new process, so that its memory is this import's alone.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        elapsed, memory = process.submit(_measure, content, database_url).result()
    figure = f"{elapsed:.1f} s, {memory:.0f} MB"
    report(f"Import of {DELIVERIES:,} deliveries ({setting})", figure, "under 30 s", elapsed < 30)


def _measure(content, database_url):
    os.environ.update(DATABASE_URL=database_url, DATA_DIR=tempfile.mkdtemp(dir=os.environ["DATA_DIR"]))
    django.setup()
    from apps.imports import actions
    from tests.world import World

    call_command("migrate", verbosity=0)
    world = World()
    world.add_stream()
    start = time.perf_counter()
    upload = actions.start_import(
        installation=world.installation, kind="deliveries", name="log", content=content, by=world.editor
    )
    upload.refresh_from_db()
    actions.confirm_import(upload=upload, by=world.editor)
    elapsed = time.perf_counter() - start
    assert world.installation.deliveries.count() == DELIVERIES
    return elapsed, peak_memory_mb()


def delivery_log(count, file_format):
    dice = random.Random(0)
    header = ["Päivämäärä", "Rahtikirja", "Toimittaja", "Ajoneuvo", "Mittari", "Määrä", "Yksikkö"]

    def rows():
        for number in range(count):
            truck, day = (
                dice.randrange(200),
                datetime.date(2026, 1, 1) + datetime.timedelta(dice.randrange(365)),
            )
            amount = round(dice.uniform(5_000, 30_000), 1)
            yield [
                day,
                f"DN-{number}",
                f"Example Oil {truck % 10}",
                f"TRK-{truck}",
                f"FM-{truck}",
                amount,
                "l",
            ]

    if file_format == "csv":
        lines = (";".join([f"{r[0]:%d.%m.%Y}", *r[1:5], str(r[5]).replace(".", ","), r[6]]) for r in rows())
        return "\r\n".join([";".join(header), *lines]).encode("cp1252")
    with tempfile.TemporaryFile() as stream:
        with xlsxwriter.Workbook(
            stream, {"constant_memory": True, "default_date_format": "d.m.yyyy"}
        ) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, header)
            for number, row in enumerate(rows(), start=1):
                sheet.write_row(number, 0, row)
        stream.seek(0)
        return stream.read()
