# docker build -t wattfront .
# docker run -p 127.0.0.1:8080:8080 -e WATTFRONT_PASSWORD -v wattfront:/data wattfront
# The server refuses to start without that password. docs/server.md covers TLS and workers.
FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download

# With .git and every tracked file, the build records its commit, by which a server knows its workers.
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -ldflags=-s -o /out/wattfront ./cmd/wattfront && mkdir /out/data

FROM gcr.io/distroless/static-debian13:nonroot
COPY --from=build /out/wattfront /usr/local/bin/wattfront
COPY --from=build --chown=65532:65532 /out/data /data
USER 65532:65532
ENV WATTFRONT_DB=/data/wattfront.db XDG_CACHE_HOME=/data/cache
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=30s --timeout=10s --start-period=30s CMD ["/usr/local/bin/wattfront", "health"]
ENTRYPOINT ["/usr/local/bin/wattfront"]
CMD ["serve", "--addr", "0.0.0.0:8080"]
