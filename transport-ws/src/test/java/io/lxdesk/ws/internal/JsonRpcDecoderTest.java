package io.lxdesk.ws.internal;

import static io.lxdesk.ws.internal.JacksonOracle.JSON;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.lxdesk.ErrorCode;
import io.lxdesk.OrderStatus;
import io.lxdesk.Outcome;
import io.lxdesk.Reply;
import io.lxdesk.spi.Dialect;
import io.lxdesk.spi.Inbound;
import io.lxdesk.spi.WireBuffer;
import io.lxdesk.ws.JsonRpcDialect;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonRpcDecoderTest {
    private static final List<String> STATUSES =
            List.of("pending", "open", "partially_filled", "filled", "cancelled", "rejected", "expired");

    private final Random random = new Random(2);
    private final RandomJson values = new RandomJson(random);
    private final Dialect.Decoder decoder = JsonRpcDialect.create().newDecoder();
    private final Inbound inbound = new Inbound();
    private byte[] buffer;

    @Test
    void readsAnOrderAsJacksonDoesHoweverItIsSpelled() throws IOException {
        for (int i = 0; i < 5_000; i++) {
            byte[] message = values.spell(anyOrderReply()).getBytes(UTF_8);
            JsonNode reply = JacksonOracle.read(message);
            JsonNode order = reply.get("result");

            assertThat(decode(message)).as(new String(message, UTF_8)).isTrue();
            assertThat(inbound.requestId).isEqualTo(reply.get("id").longValue());
            assertThat(inbound.outcome).isEqualTo(Outcome.ACCEPTED);
            assertThat(inbound.errorCode).isNull();
            assertThat(inbound.orderId).hasToString(order.get("orderId").asText());
            assertThat(inbound.clientOrderId)
                    .hasToString(order.get("clientOrderId").asText());
            assertThat(inbound.status.name())
                    .isEqualToIgnoringCase(order.get("status").asText());
            assertThat(BigDecimal.valueOf(inbound.filledUnits, 8))
                    .isEqualByComparingTo(order.get("filledQuantity").asText());
            assertThat(JacksonOracle.read(payload())).isEqualTo(order);
        }
    }

    @Test
    void readsAnErrorAsJacksonDoesHoweverItIsSpelled() throws IOException {
        for (int i = 0; i < 5_000; i++) {
            ObjectNode made = anyEnvelope();
            ObjectNode details = values.padded(made.putObject("error"))
                    .put("code", random.nextInt())
                    .put("message", values.text());
            values.padded(details.putObject("data")).put("retryAfter", random.nextInt(100_000));
            byte[] message = values.spell(made).getBytes(UTF_8);
            JsonNode reply = JacksonOracle.read(message);

            assertThat(decode(message)).as(new String(message, UTF_8)).isTrue();
            assertThat(inbound.requestId).isEqualTo(reply.get("id").longValue());
            assertThat(inbound.venueCode).isEqualTo(reply.at("/error/code").longValue());
            assertThat(inbound.message).hasToString(reply.at("/error/message").textValue());
            assertThat(inbound.retryAfterMs)
                    .isEqualTo(reply.at("/error/data/retryAfter").longValue());
            assertThat(JacksonOracle.read(payload())).isEqualTo(reply.get("error"));
        }
    }

    @Test
    void aDamagedReplyIsTakenExactlyWhenJacksonFindsAResultInIt() throws IOException {
        int taken = 0;
        for (int i = 0; i < 10_000; i++) {
            byte[] message = values.spell(anyOrderReply()).getBytes(UTF_8);
            message[random.nextInt(message.length)] = (byte) random.nextInt(random.nextBoolean() ? 128 : 256);
            boolean expected = JacksonOracle.hasMember(message, "result");

            assertThat(decode(message)).as(HexFormat.of().formatHex(message)).isEqualTo(expected);
            taken += expected ? 1 : 0;
        }
        assertThat(taken).isBetween(1_000, 9_000);
    }

    @ParameterizedTest
    @CsvSource({
        "-32700, INVALID_REQUEST",
        "-32600, INVALID_REQUEST",
        "-32601, METHOD_NOT_FOUND",
        "-32602, INVALID_REQUEST",
        "-32000, ORDER_NOT_FOUND",
        "-32001, INVALID_REQUEST",
        "-32002, INSUFFICIENT_BALANCE",
        "-32003, INVALID_REQUEST",
        "-32004, ORDER_FINISHED",
        "-32005, ORDER_FINISHED",
        "-32010, INVALID_REQUEST",
        "-32011, INVALID_REQUEST",
        "-32012, INVALID_REQUEST",
        "-32013, INVALID_REQUEST",
        "-32014, INVALID_REQUEST",
        "-32020, AUTHENTICATION_FAILED",
        "-32021, INVALID_CREDENTIALS",
        "-32022, AUTHENTICATION_FAILED",
        "-32023, AUTHENTICATION_FAILED",
        "-32029, RATE_LIMITED",
        "-32030, MARKET_CLOSED",
        "-32031, MARKET_CLOSED"
    })
    void aDocumentedErrorIsARejection(int venueCode, ErrorCode code) {
        assertThat(decode("{'id':7,'error':{'code':" + venueCode + ",'message':'no'}}"))
                .isTrue();
        assertThat(inbound.outcome).isEqualTo(Outcome.REJECTED);
        assertThat(inbound.errorCode).isEqualTo(code);
        assertThat(inbound.retryAfterMs).isEqualTo(Reply.NO_VALUE);
    }

    // 4294935294 is -32002 in its low 32 bits.
    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'code':-32603}",
                "{'code':-32006}",
                "{'code':-32099}",
                "{'code':0}",
                "{'code':32002}",
                "{'code':4294935294}",
                "{'code':-32002.5}",
                "{'code':'INVALID_PRICE'}",
                "{}",
                "'down'",
                "false"
            })
    void anInternalOrUndocumentedErrorLeavesTheOutcomeUnknown(String error) {
        assertThat(decode("{'id':7,'error':" + error + "}")).isTrue();
        assertThat(inbound.outcome).isEqualTo(Outcome.UNKNOWN);
        assertThat(inbound.errorCode).isEqualTo(ErrorCode.INTERNAL_ERROR);
    }

    @Test
    void anErrorThatIsOnlyTextKeepsItsText() {
        assertThat(decode("{'id':7,'error':'engine restarting'}")).isTrue();
        assertThat(inbound.message).hasToString("engine restarting");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{'retryAfter':-5}", "{'retryAfter':'soon'}", "'later'", "null"})
    void anUnusableRetryHintIsAbsent(String data) {
        assertThat(decode("{'id':7,'error':{'code':-32029,'data':" + data + "}}"))
                .isTrue();
        assertThat(inbound.retryAfterMs).isEqualTo(Reply.NO_VALUE);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'id':7,'result':null}                         | ACCEPTED | null
            {'id':7,'result': 'pong' }                     | ACCEPTED | 'pong'
            {'id':7,'result':[1],'error':null}             | ACCEPTED | [1]
            {'id':7,'error':null,'result':[1]}             | ACCEPTED | [1]
            {'id':7,'result':null,'error':{'code':-32002}} | REJECTED | {'code':-32002}
            {'id':7,'error':{'code':-32002},'result':null} | REJECTED | {'code':-32002}
            """)
    void aNullMemberGivesWayToTheOther(String message, Outcome outcome, String payload) {
        assertThat(decode(message)).isTrue();
        assertThat(inbound.outcome).isEqualTo(outcome);
        assertThat(new String(payload(), UTF_8)).isEqualTo(payload.replace('\'', '"'));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'id':7}",
                "{'id':7,'error':null}",
                "{'id':7,'id':8,'result':1}",
                "{'id':7,'result':1,'result':2}",
                "{'id':7,'result':{},'error':{'code':-32002}}",
                "[{'id':7,'result':1}]",
                "{'id':7,'result':1}{}",
                "7",
                "{}",
                ""
            })
    void aMessageWithNoSingleAnswerIsMalformed(String message) {
        assertThat(decode(message)).isFalse();
    }

    @ParameterizedTest
    @CsvSource(
            quoteCharacter = '"',
            value = {
                "9007199254740991, 9007199254740991",
                "'7', 7",
                "null, 0",
                "-7, 0",
                "7.5, 0",
                "'x', 0",
                "[7], 0",
                "18446744073709551623, 0"
            })
    void onlyAWholePositiveIdNamesARequest(String id, long expected) {
        assertThat(decode("{'id':" + id + ",'result':1}")).isTrue();
        assertThat(inbound.requestId).isEqualTo(expected);
    }

    @Test
    void theVenuesOwnRequestAnswersNoneOfOurs() {
        assertThat(decode("{'id':7,'method':'lx_subscription','params':{'result':1}}"))
                .isTrue();
        assertThat(inbound.requestId).isZero();
        assertThat(inbound.errorCode).isNull();
    }

    @Test
    void orderMembersOfTheWrongTypeAreUnreported() {
        String order = "{'orderId':{'a':'b'},'clientOrderId':null,'status':['open'],'filledQuantity':'lots'}";
        assertThat(decode("{'id':7,'result':" + order + "}")).isTrue();
        assertThat(inbound.orderId).isEmpty();
        assertThat(inbound.clientOrderId).isEmpty();
        assertThat(inbound.status).isEqualTo(OrderStatus.UNREPORTED);
        assertThat(inbound.filledUnits).isEqualTo(Reply.NO_VALUE);
    }

    private ObjectNode anyEnvelope() {
        return values.padded(JSON.createObjectNode()).put("jsonrpc", "2.0").put("id", random.nextLong(1, 1L << 53));
    }

    private ObjectNode anyOrderReply() {
        ObjectNode reply = anyEnvelope();
        values.padded(reply.putObject("result"))
                .put("clientOrderId", values.text())
                .put("status", STATUSES.get(random.nextInt(STATUSES.size())))
                .put("filledQuantity", BigDecimal.valueOf(values.positive(), 8).toPlainString())
                .set(
                        "orderId",
                        random.nextBoolean() ? TextNode.valueOf(values.text()) : LongNode.valueOf(values.positive()));
        return reply;
    }

    private boolean decode(String singleQuoted) {
        return decode(singleQuoted.replace('\'', '"').getBytes(UTF_8));
    }

    private boolean decode(byte[] message) {
        buffer = new WireBuffer(0).putUtf8("{{{").put(message).putUtf8("}}}").toByteArray();
        inbound.clear();
        return decoder.decode(buffer, 3, message.length, inbound);
    }

    private byte[] payload() {
        return Arrays.copyOfRange(buffer, inbound.payloadOffset, inbound.payloadOffset + inbound.payloadLength);
    }
}
