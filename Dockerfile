ARG BASE=python:3.11-slim
FROM ${BASE}

ENV PORT=8050 PYTHONUNBUFFERED=1
WORKDIR /opt/fdtwr

COPY requirements.txt ./
RUN python -m venv venv && venv/bin/pip install --no-cache-dir --no-deps -r requirements.txt

COPY app.py LICENSE ./
COPY fdtwr_core fdtwr_core
COPY layouts layouts
COPY callbacks callbacks
COPY assets assets
# Compiled now, as nothing can be written later.
RUN venv/bin/python -m compileall -q app.py fdtwr_core layouts callbacks && chmod -R a+rX .

# The one place that stays writable. It may hold only 64 MB, so downloads are made in memory.
ENV TMPDIR=/dev/shm
USER 65534:65534
EXPOSE 8050
HEALTHCHECK --interval=15s --timeout=5s --start-period=30s CMD ["venv/bin/python", "-c", "import http.client as h, os; c = h.HTTPConnection('127.0.0.1', int(os.environ['PORT']), 4); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
CMD ["venv/bin/python", "-m", "fdtwr_core", "serve", "--host", "0.0.0.0"]
