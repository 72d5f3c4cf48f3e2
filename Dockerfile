FROM python:3.11-slim-bookworm

COPY pyproject.toml constraints.txt README.md /src/
COPY hullwatch /src/hullwatch
RUN pip install --no-cache-dir --constraint /src/constraints.txt '/src[grib]' \
    && useradd --create-home hullwatch \
    && install -d -o hullwatch /data

USER hullwatch
ENV HULLWATCH_DATA=/data
VOLUME /data
ENTRYPOINT ["hullwatch"]
CMD ["serve"]
