"""Times the import of a delivery log, from the upload to the commit, in a throw-away database.

    .venv/bin/python -m tests.benchmarks.imports [ROWS] [csv|xlsx]

It uses SQLite, or a test database on the server that DATABASE_URL names.
"""

import datetime
import os
import random
import resource
import sys
import tempfile
import time

import django


def delivery_log(count, file_format):
    import xlsxwriter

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


def measure(count, file_format):
    from apps.imports import actions
    from tests.world import World

    world, content = World(), delivery_log(count, file_format)
    world.add_stream()
    start, processor = time.perf_counter(), time.process_time()
    upload = actions.start_import(
        installation=world.installation, kind="deliveries", name="log", content=content, by=world.editor
    )
    upload.refresh_from_db()
    previewed = time.perf_counter()
    actions.confirm_import(upload=upload, by=world.editor)
    end = time.perf_counter()
    assert world.installation.deliveries.count() == count
    print(
        f"{count} rows of {file_format}: preview {previewed - start:.1f} s, import {end - previewed:.1f} s, "
        f"in all {end - start:.1f} s ({time.process_time() - processor:.1f} s of processor time); "
        f"peak memory {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB"
    )


def main(count=100_000, file_format="csv"):
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(DJANGO_SETTINGS_MODULE="config.settings", DATA_DIR=folder, REDIS_URL="")
        django.setup()
        from django.db import connection

        if connection.vendor == "sqlite":
            connection.settings_dict["TEST"]["NAME"] = f"{folder}/benchmark.sqlite3"
        name = connection.settings_dict["NAME"]
        connection.creation.create_test_db(verbosity=0, serialize=False)
        try:
            measure(int(count), file_format)
        finally:
            connection.creation.destroy_test_db(name, verbosity=0)


if __name__ == "__main__":
    main(*sys.argv[1:])
