FROM python:3.11-slim-bookworm AS build
# Numba ties its cache to the CPU model. A generic target keeps the cache valid on any host of this architecture.
ENV LOTWISE_CACHE_DIR=/opt/lotwise/cache NUMBA_CPU_NAME=generic
WORKDIR /src
COPY pyproject.toml constraints.txt README.md LICENSE ./
COPY schemas schemas
COPY service service
COPY docker-entrypoint.sh /opt/lotwise/
# Build with --build-arg EXTRAS='[dask]' for an image that can use a cluster, or be one of its workers.
ARG EXTRAS=""
RUN python -m venv /opt/lotwise/venv
RUN /opt/lotwise/venv/bin/pip install --no-cache-dir --constraint constraints.txt ".${EXTRAS}"
# Compile and check both solvers for the generic target, and then for the faster one that the entry point picks.
RUN /opt/lotwise/venv/bin/python -m lotwise.api.readiness
RUN sh /opt/lotwise/docker-entrypoint.sh /opt/lotwise/venv/bin/python -m lotwise.api.readiness
RUN chmod -R a+rX /opt/lotwise/cache /opt/lotwise/docker-entrypoint.sh

FROM python:3.11-slim-bookworm
ENV PATH=/opt/lotwise/venv/bin:$PATH LOTWISE_CACHE_DIR=/opt/lotwise/cache NUMBA_CPU_NAME=generic
COPY --from=build /opt/lotwise /opt/lotwise
RUN useradd --uid 10001 --no-create-home lotwise
USER 10001
EXPOSE 8000
# The empty ProxyHandler keeps HTTP_PROXY, which Docker often passes in, from sending the check to a proxy.
HEALTHCHECK --interval=15s --timeout=5s --start-period=40s \
  CMD ["python", "-c", "from urllib import request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:8000/readyz', timeout=4)"]
ENTRYPOINT ["sh", "/opt/lotwise/docker-entrypoint.sh"]
CMD ["lotwise", "serve", "--host", "0.0.0.0"]
