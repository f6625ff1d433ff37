FROM python:3.11-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/heatgrade \
    && /opt/heatgrade/bin/pip install --no-cache-dir -c constraints.txt .

FROM python:3.11-slim
RUN useradd --uid 10001 --create-home heatgrade \
    && install -d -o heatgrade -g heatgrade -m 700 /data
COPY --from=build /opt/heatgrade /opt/heatgrade
ENV PATH=/opt/heatgrade/bin:$PATH HEATGRADE_DATA_DIR=/data PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["heatgrade", "serve", "--host", "0.0.0.0", "--port", "8000"]
