package io.hedgeline.cli.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.hedgeline.cli.Fixtures;
import io.hedgeline.cli.Result;
import io.hedgeline.cli.stack.Ports;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** {@code hedgeline up}, and a user's ways of reaching it. */
final class Running implements AutoCloseable {
  static final int FIRST_STAGE = 0;
  static final int RECOURSE = 1;
  static final int SAMPLER = 2;
  static final Duration PATIENCE = Duration.ofMinutes(2);

  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  final Installation installation;
  final Process process;
  private final KafkaProducer<String, String> producer;

  Running(Installation installation, String... options) throws IOException {
    this.installation = installation;
    Path notes = installation.folder.resolve("up.log");
    process =
        installation
            .serve(Stream.concat(Stream.of("up"), Arrays.stream(options)).toArray(String[]::new))
            .redirectError(notes.toFile())
            .start();
    assertThat(process.inputReader(UTF_8).readLine())
        .as(Files.readString(notes))
        .startsWith("ready");
    producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", installation.kafka()),
            new StringSerializer(),
            new StringSerializer());
  }

  String url(int service) {
    return "http://" + Ports.LOOPBACK + ":" + (installation.port + service);
  }

  /** A path without {@code /q} is under {@code /api/v1}. */
  HttpResponse<String> http(int service, String method, String path, String body) {
    try {
      return HTTP.send(
          HttpRequest.newBuilder(
                  URI.create(url(service) + (path.startsWith("/q") ? "" : "/api/v1") + path))
              .timeout(PATIENCE)
              .method(
                  method,
                  body.isEmpty()
                      ? HttpRequest.BodyPublishers.noBody()
                      : HttpRequest.BodyPublishers.ofString(body))
              .build(),
          HttpResponse.BodyHandlers.ofString());
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  JsonNode expect(int status, int service, String method, String path, String body) {
    HttpResponse<String> response = http(service, method, path, body);
    assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
    JsonNode json = Result.parse(response.body());
    if (status >= 400) {
      assertThat(response.headers().firstValue("Content-Type").orElse(""))
          .startsWith("application/problem+json");
      Fixtures.conforming("http/error", json);
    }
    return json;
  }

  JsonNode get(String path) {
    return expect(200, FIRST_STAGE, "GET", path, "");
  }

  /** Runs a client command against it. */
  Result cli(Object... arguments) {
    return Result.of(
        Stream.concat(Arrays.stream(arguments), Stream.of("--url", url(FIRST_STAGE))).toArray());
  }

  Path towns(String name, UnaryOperator<String> edit) {
    return Fixtures.write(
        installation.folder, name + ".yaml", edit.apply(Fixtures.TOWNS.replace("towns", name)));
  }

  /** Submits the small problem under this name, commits its plan, and returns the plan's id. */
  String commitTowns(String name) {
    return cli("submit", towns(name, text -> text), "--commit", "--json")
        .ok()
        .json()
        .path("planId")
        .asText();
  }

  String topic(String name) {
    return installation.prefix + "." + name;
  }

  void produce(List<String> scenarios) throws Exception {
    produce("scenarios", scenarios);
  }

  /** Returns once Kafka has them, under random keys. */
  void produce(String name, List<String> events) throws Exception {
    List<Future<RecordMetadata>> sent =
        events.stream()
            .map(
                event ->
                    producer.send(
                        new ProducerRecord<>(topic(name), UUID.randomUUID().toString(), event)))
            .toList();
    for (Future<RecordMetadata> confirmation : sent) {
      confirmation.get();
    }
  }

  /** All the wanted events that are committed to a topic, once there are at least this many. */
  List<JsonNode> events(String name, Predicate<JsonNode> wanted, int count) {
    List<JsonNode> events = new ArrayList<>();
    try (KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                installation.kafka(),
                "isolation.level",
                "read_committed",
                "auto.offset.reset",
                "earliest"),
            new StringDeserializer(),
            new StringDeserializer())) {
      consumer.assign(
          consumer.partitionsFor(topic(name)).stream()
              .map(info -> new TopicPartition(info.topic(), info.partition()))
              .toList());
      await()
          .atMost(PATIENCE)
          .pollInSameThread()
          .pollInterval(Duration.ofMillis(1))
          .untilAsserted(
              () -> {
                consumer
                    .poll(Duration.ofMillis(100))
                    .forEach(
                        record ->
                            Optional.ofNullable(record.value())
                                .filter(value -> value.startsWith("{"))
                                .map(Result::parse)
                                .filter(wanted)
                                .ifPresent(events::add));
                assertThat(events.size()).isGreaterThanOrEqualTo(count);
                consumer
                    .endOffsets(consumer.assignment())
                    .forEach(
                        (partition, end) ->
                            assertThat(consumer.position(partition)).isGreaterThanOrEqualTo(end));
              });
    }
    return events;
  }

  List<JsonNode> actions(String problem, int count) {
    return events("actions", action -> action.path("problem").asText().equals(problem), count);
  }

  /** The status, once it has counted exactly this many scenarios. */
  JsonNode statusAt(String problem, int scenarios) {
    return Fixtures.conforming(
        "http/status",
        await()
            .atMost(PATIENCE)
            .ignoreExceptions()
            .until(
                () -> get("/problems/" + problem + "/status"),
                status -> status.path("scenarios").asInt() == scenarios));
  }

  /** Its own children, by the module on their command line. */
  List<ProcessHandle> children(String module) {
    return process
        .children()
        .filter(child -> child.info().commandLine().orElse("").contains(module))
        .toList();
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
    process.destroy();
    process.onExit().join();
  }
}
