from apps.demo.loading import describe_logins, load_demo
from apps.operations.management.commands import serve


class Command(serve.Command):
    help = "Serve Tierproof on loopback with fictional examples."

    def prepare(self) -> None:
        self.stdout.write("Preparing the examples…")
        self.stdout.write(f"\nSign in as any of these:\n\n{describe_logins(load_demo())}")
