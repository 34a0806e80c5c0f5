package dev.minmove.kafka.topic;

import static dev.minmove.kafka.client.Cluster.await;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;

/**
 * A topic to be created. Managed clusters forbid one setting or another, and each words its refusal
 * differently, so they are tried one by one.
 *
 * @param needs settings without which the topic is of no use
 * @param wishes settings that are left out if the cluster refuses them
 */
record TopicCreation(
    String topic,
    int partitions,
    short replicas,
    Map<String, String> needs,
    Map<String, String> wishes) {

  /** Creates the topic, unless another instance is quicker, and returns the wishes left out. */
  Set<String> run(Admin admin) {
    Set<String> refused = new TreeSet<>();
    try {
      Map<String, String> settings = new HashMap<>(wishes);
      settings.putAll(needs);
      if (!attempt(admin, settings, false)) {
        create(admin, needs, true);
        settings = new HashMap<>(needs);
        for (Map.Entry<String, String> wish : wishes.entrySet()) {
          if (settings.putIfAbsent(wish.getKey(), wish.getValue()) == null
              && !attempt(admin, settings, true)) {
            settings.remove(wish.getKey());
            refused.add(wish.getKey());
          }
        }
        create(admin, settings, false);
      }
      return refused;
    } catch (TopicExistsException createdByAnother) {
      return Set.of();
    }
  }

  /** Kafka's client derives its failures of authorization from those of configuration. */
  static boolean refusesSettings(KafkaException failure) {
    return failure instanceof PolicyViolationException
        || failure instanceof InvalidRequestException
        || failure.getClass().equals(InvalidConfigurationException.class);
  }

  private boolean attempt(Admin admin, Map<String, String> settings, boolean validateOnly) {
    try {
      create(admin, settings, validateOnly);
      return true;
    } catch (KafkaException e) {
      if (refusesSettings(e)) {
        return false;
      }
      throw e;
    }
  }

  private void create(Admin admin, Map<String, String> settings, boolean validateOnly) {
    NewTopic wanted = new NewTopic(topic, partitions, replicas).configs(settings);
    await(
        admin
            .createTopics(List.of(wanted), new CreateTopicsOptions().validateOnly(validateOnly))
            .all());
  }
}
