package dev.minmove.web.http;

import dev.minmove.format.InputException;
import dev.minmove.format.registry.RegistryUnavailableException;
import dev.minmove.kafka.client.BrokerException;
import dev.minmove.kafka.stream.FleetUnavailableException;
import dev.minmove.web.http.ApiException.Code;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Error;

/** The failures whose messages are meant for the caller. Any other is logged, and gives a 500. */
@Controller(consumes = MediaType.ALL, produces = MediaType.ALL)
final class ErrorRoutes {
  @Error(global = true)
  HttpResponse<byte[]> refused(ApiException refusal) {
    return Errors.response(refusal);
  }

  @Error(global = true)
  HttpResponse<byte[]> badInput(InputException fault) {
    Code code = fault instanceof BrokerException ? Code.UNAVAILABLE : Code.INVALID;
    return Errors.response(code, fault, fault.field(), fault.line());
  }

  @Error(global = true)
  HttpResponse<byte[]> fleetUnavailable(FleetUnavailableException outage) {
    return Errors.response(Code.UNAVAILABLE, outage, null, 0);
  }

  @Error(global = true)
  HttpResponse<byte[]> registryUnavailable(RegistryUnavailableException outage) {
    return Errors.response(Code.UNAVAILABLE, outage, null, 0);
  }
}
