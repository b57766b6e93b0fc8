# One image for both the silo and the console. Build it from the repository's root:
#   docker build -f deploy/Dockerfile -t essgrid:0.2.0 .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/EssGrid.Cli --configuration Release --use-current-runtime --no-self-contained --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
# Any user may write there, because Compose runs the console with the ids of whoever calls it.
RUN install --directory --mode 1777 /home/essgrid
ENV PATH="/app:$PATH" HOME=/home/essgrid
WORKDIR /work
# The base image's unprivileged user, as a number so that Kubernetes can tell that it is not root.
USER 1654
EXPOSE 8080 8443 11111 30000
ENTRYPOINT ["essgrid"]
CMD ["--help"]
