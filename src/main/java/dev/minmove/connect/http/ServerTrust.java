package dev.minmove.connect.http;

import dev.minmove.connect.settings.Section;
import dev.minmove.format.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.HexFormat;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/** Which servers are believed: those of the system's authorities, of a CA file, or exactly one. */
final class ServerTrust {
  private ServerTrust() {}

  /** Reads {@code caFile} or {@code fingerprint}; null stands for the system's authorities. */
  static @Nullable SSLContext read(Section section) {
    if (section.has("caFile") && section.has("fingerprint")) {
      throw section.fault("fingerprint", "give caFile or fingerprint, but not both");
    }
    if (section.has("caFile")) {
      Path file = section.path("caFile");
      return context(section.at("caFile", () -> authorities(file)));
    }
    return section.optional("fingerprint", text -> context(new OneCertificate(digest(text))));
  }

  private static byte[] digest(String fingerprint) {
    String digits = fingerprint.substring(fingerprint.indexOf('=') + 1).replaceAll("[:\\s]", "");
    if (!digits.matches("\\p{XDigit}{64}")) {
      throw new InputException(
          "must be the certificate's SHA-256 fingerprint, 32 pairs such as AB:0C:...; "
              + "'openssl x509 -noout -fingerprint -sha256 -in FILE' prints it");
    }
    return HexFormat.of().parseHex(digits);
  }

  private static TrustManager[] authorities(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
      store.load(null, null);
      for (Certificate authority :
          CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        store.setCertificateEntry("authority-" + store.size(), authority);
      }
      if (store.size() == 0) {
        throw new CertificateException("no certificate");
      }
      TrustManagerFactory factory =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      factory.init(store);
      return factory.getTrustManagers();
    } catch (IOException | GeneralSecurityException e) {
      throw new InputException(
          file + " must hold only certificates, each from '-----BEGIN CERTIFICATE-----'", e);
    }
  }

  private static SSLContext context(TrustManager... trust) {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java has no TLS", e);
    }
  }

  /** Believes the holder of one certificate, under whatever name it is reached. */
  private static final class OneCertificate extends X509ExtendedTrustManager {
    private final byte[] expected;

    OneCertificate(byte[] expected) {
      this.expected = expected;
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      try {
        byte[] found = MessageDigest.getInstance("SHA-256").digest(chain[0].getEncoded());
        if (!MessageDigest.isEqual(expected, found)) {
          throw new CertificateException(
              "its fingerprint is " + HexFormat.ofDelimiter(":").withUpperCase().formatHex(found));
        }
      } catch (NoSuchAlgorithmException e) {
        throw new CertificateException(e);
      }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket)
        throws CertificateException {
      checkServerTrusted(chain, type);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine engine)
        throws CertificateException {
      checkServerTrusted(chain, type);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      throw new CertificateException("no client is trusted");
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket)
        throws CertificateException {
      checkClientTrusted(chain, type);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine engine)
        throws CertificateException {
      checkClientTrusted(chain, type);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return new X509Certificate[0];
    }
  }
}
