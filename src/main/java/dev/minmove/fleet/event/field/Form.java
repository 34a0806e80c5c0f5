package dev.minmove.fleet.event.field;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Ties a record's components to the declared fields of the same names, so that the record can be
 * taken apart and built without naming any of them.
 */
public final class Form<R> {
  private final Class<R> type;
  private final String noun;
  private final List<Field<?>> required;
  private final List<Field<?>> fields;
  private final Method[] accessors;
  private final Constructor<R> constructor;

  /**
   * Refuses a record with a component that is not declared.
   *
   * @param noun what messages call the record
   * @param required how many of its first components must be given
   */
  public Form(Class<R> type, String noun, int required, List<Field<?>> declared) {
    this.type = type;
    this.noun = noun;
    RecordComponent[] components = type.getRecordComponents();
    Class<?>[] types = new Class<?>[components.length];
    accessors = new Method[components.length];
    List<Field<?>> found = new ArrayList<>();
    for (int i = 0; i < components.length; i++) {
      found.add(named(components[i].getName(), declared));
      types[i] = components[i].getType();
      accessors[i] = components[i].getAccessor();
      // They are public; this spares each call a check of its caller.
      accessors[i].setAccessible(true);
    }
    fields = List.copyOf(found);
    this.required = List.copyOf(found.subList(0, required));
    try {
      constructor = type.getConstructor(types);
      constructor.setAccessible(true);
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException(e);
    }
  }

  private Field<?> named(String name, List<Field<?>> declared) {
    for (Field<?> field : declared) {
      if (field.name().equals(name)) {
        return field;
      }
    }
    throw new IllegalStateException(type.getSimpleName() + "." + name + " is not declared");
  }

  public String noun() {
    return noun;
  }

  /** Returns the fields, in the order of the record's components. */
  public List<Field<?>> fields() {
    return fields;
  }

  /** Returns the fields that must be given. */
  public List<Field<?>> required() {
    return required;
  }

  /** Returns the components of a record of this form that are not null. */
  public FieldValues values(Object record) {
    return putInto(new FieldValues(), record);
  }

  /** Puts the components of a record of this form that are not null, and returns {@code values}. */
  public FieldValues putInto(FieldValues values, Object record) {
    try {
      for (int i = 0; i < accessors.length; i++) {
        Object value = accessors[i].invoke(record);
        Field<?> field = fields.get(i);
        values.put(
            field, value instanceof Enum<?> constant ? field.words().get(constant.name()) : value);
      }
      return values;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Builds a record that describes a change: what is absent is null. */
  public R patch(FieldValues values) {
    @Nullable Object[] arguments = new Object[accessors.length];
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] = values.get(fields.get(i));
    }
    return construct(arguments);
  }

  /** Builds a whole record: what is absent has its default, and what is cleared is null. */
  public R whole(FieldValues values) {
    @Nullable Object[] arguments = new Object[accessors.length];
    for (int i = 0; i < arguments.length; i++) {
      Object value = values.get(fields.get(i));
      value = value == null ? fields.get(i).fallback() : value;
      arguments[i] = fields.get(i).isClearedBy(value) ? null : asComponent(i, value);
    }
    return construct(arguments);
  }

  /** A choice that can be cleared has an enum of its own, with one word more than the record's. */
  private @Nullable Object asComponent(int index, @Nullable Object value) {
    Class<?> component = accessors[index].getReturnType();
    if (value instanceof Enum<?> word && !component.isInstance(word)) {
      for (Object constant : component.getEnumConstants()) {
        if (((Enum<?>) constant).name().equals(word.name())) {
          return constant;
        }
      }
    }
    return value;
  }

  private R construct(@Nullable Object[] arguments) {
    try {
      return constructor.newInstance(arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof RuntimeException refusal
          ? refusal
          : new IllegalStateException(e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
