package dev.minmove.web.cluster;

import dev.minmove.connect.health.ConnectionBoard;
import dev.minmove.kafka.client.KafkaSettings;
import io.micronaut.context.annotation.Bean;
import io.micronaut.context.annotation.Factory;
import jakarta.inject.Singleton;

/** Every instance follows all connections, as they may run in another, or in none. */
@Factory
final class ConnectionBoardFactory {
  @Singleton
  @Bean(preDestroy = "close")
  ConnectionBoard board(KafkaSettings kafka) {
    return new ConnectionBoard(kafka);
  }
}
