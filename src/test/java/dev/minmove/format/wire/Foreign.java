package dev.minmove.format.wire;

import dev.minmove.format.avro.Schemas;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;

/** Writes records as an outside producer would, with Avro's generic classes. */
final class Foreign {
  private Foreign() {}

  static GenericRecordBuilder event(Schema schema, String type) {
    return new GenericRecordBuilder(schema)
        .set("fleet", "shop")
        .set("type", new GenericData.EnumSymbol(schema.getField("type").schema(), type));
  }

  static byte[] singleObject(GenericRecord record) throws IOException {
    return new BinaryMessageEncoder<GenericRecord>(GenericData.get(), record.getSchema())
        .encode(record)
        .array();
  }

  static byte[] confluent(int id, GenericRecord record) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(ByteBuffer.allocate(5).put((byte) 0).putInt(id).array());
    write(record, EncoderFactory.get().binaryEncoder(bytes, null));
    return bytes.toByteArray();
  }

  static byte[] avroJson(GenericRecord record) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    write(record, EncoderFactory.get().jsonEncoder(record.getSchema(), bytes));
    return bytes.toByteArray();
  }

  static GenericRecord read(Schemas kind, byte[] singleObject) throws IOException {
    BinaryMessageDecoder<GenericRecord> decoder =
        new BinaryMessageDecoder<>(GenericData.get(), kind.schema());
    kind.versions().forEach(decoder::addSchema);
    return decoder.decode(singleObject);
  }

  private static void write(GenericRecord record, Encoder out) throws IOException {
    new GenericDatumWriter<GenericRecord>(record.getSchema()).write(record, out);
    out.flush();
  }
}
