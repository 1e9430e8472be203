import contextlib

import boto3
from botocore.config import Config
from moto.server import ThreadedMotoServer


@contextlib.contextmanager
def bucket_settings():
    """The variables of an empty bucket in an imitation of S3, on loopback."""
    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    try:
        address = f"http://127.0.0.1:{server.get_host_and_port()[1]}"
        keys = {"aws_access_key_id": "example", "aws_secret_access_key": "example"}
        client = boto3.client("s3", "us-east-1", endpoint_url=address, config=Config(proxies={}), **keys)
        # The imitation keeps its buckets for the life of the process.
        name = f"evidence-{len(client.list_buckets()['Buckets'])}"
        client.create_bucket(Bucket=name)
        yield {
            "S3_BUCKET": name,
            "S3_PREFIX": "site",
            "S3_ENDPOINT_URL": address,
            "S3_REGION": "us-east-1",
            "S3_ACCESS_KEY_ID": "example",
            "S3_SECRET_ACCESS_KEY": "example",
        }
    finally:
        server.stop()
