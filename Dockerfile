FROM python:3.11-slim-bookworm

# Pango draws the reports; the Noto fonts cover names in scripts that the bundled fonts lack.
RUN apt-get update \
    && apt-get install -y --no-install-recommends \
        libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-noto-core fonts-noto-cjk \
    && rm -rf /var/lib/apt/lists/*

COPY requirements.txt /source/
RUN pip install --no-cache-dir --requirement /source/requirements.txt
COPY . /source/
RUN pip install --no-cache-dir --no-deps /source

RUN useradd --uid 10001 --create-home spanrate && install -d -o spanrate -m 700 /data /backups
USER spanrate
WORKDIR /data
ENV SPANRATE_HOME=/data SPANRATE_LOG_FORMAT=json SPANRATE_LOG_LEVEL=INFO PYTHONUNBUFFERED=1
EXPOSE 8000
ENTRYPOINT ["spanrate"]
CMD ["web", "--host=0.0.0.0", "--port=8000"]
