FROM python:3.11-slim-bookworm AS build
RUN python -m venv /opt/tierproof
ENV PATH=/opt/tierproof/bin:$PATH
WORKDIR /source
COPY requirements/base.txt requirements/base.txt
RUN pip install --no-cache-dir --requirement requirements/base.txt
COPY . .
RUN pip install --no-cache-dir --no-deps .

FROM python:3.11-slim-bookworm
# WeasyPrint's libraries, and fonts that cover Latin and Cyrillic.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends \
        libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core fonts-liberation \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home tierproof \
    && install --directory --owner tierproof --group tierproof --mode 700 /data
COPY --from=build /opt/tierproof /opt/tierproof
ENV PATH=/opt/tierproof/bin:$PATH PYTHONUNBUFFERED=1 DATA_DIR=/data BIND_ADDRESS=0.0.0.0 PORT=8000
USER 10001
WORKDIR /data
EXPOSE 8000
CMD ["gunicorn", "--config", "python:config.gunicorn"]
