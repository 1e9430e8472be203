"""What the operator declared, from a package's dossier."""

from apps.core.canonical import Document
from apps.portability.restoration import Restoration, concerning, picked
from apps.statements.actions import save_statement
from apps.statements.models import ImprovementReporting, Procedure, Statement
from apps.statements.topics import TOPICS


def restore_statements(work: Restoration) -> None:
    declared = work.described("statements")
    for key, topics in declared.get("streams", {}).items():
        for code, answers in topics.items():
            topic, stream = TOPICS[code], work.streams[key]
            fixed = {"stream": stream, **({"topic": code} if topic.is_justification else {})}
            with concerning(f"{stream} › {topic.title}"):
                for item in answers if topic.is_list else [answers]:
                    _restore(work, topic.model, item, fixed)
    for kind, answers in declared.get("procedures", {}).items():
        with concerning(Procedure.Kind(kind).label):
            _restore(work, Procedure, answers, {"kind": kind})
    if year := declared.get("last_report_year"):
        _restore(work, ImprovementReporting, {"last_year": year}, {})


def _restore(work: Restoration, model: type[Statement], answers: Document, fixed: Document) -> None:
    statement = model(installation=work.installation, **(picked(answers, model.questions) | fixed))
    save_statement(statement=statement, by=work.by)
    work.attach(statement, answers.get("evidence", ()))
