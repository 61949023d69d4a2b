import clutchcalc.ApiClient;
import clutchcalc.api.JobsApi;
import clutchcalc.model.Job;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Makes the calls of calls.py through the generated Java client. Compile with -parameters, and run with -ea. */
public class EveryRoute {
    static final ApiClient client = new ApiClient();
    static Job job;

    public static void main(String[] arguments) throws Exception {
        client.updateBaseUri(System.getenv("CLUTCHCALC_URL"));
        client.setRequestInterceptor(request -> request.header("X-API-Key", System.getenv("CLUTCHCALC_API_KEY")));
        JsonNode calls = client.getObjectMapper().readTree(new File(arguments[0]));
        for (JsonNode call : calls) {
            String tag = call.get("tag").asText();
            Class<?> api = Class.forName("clutchcalc.api." + tag.substring(0, 1).toUpperCase() + tag.substring(1) + "Api");
            Method method = Arrays.stream(api.getMethods())
                    .filter(each -> each.getName().equalsIgnoreCase(call.get("id").asText().replace("_", "")))
                    .min(Comparator.comparing(Method::getParameterCount))
                    .orElseThrow();
            List<Object> values = new ArrayList<>();
            for (Parameter parameter : method.getParameters()) {
                values.add(argument(call, parameter));
            }
            Object answer = method.invoke(api.getConstructor(ApiClient.class).newInstance(client), values.toArray());
            assert call.get("binary").asBoolean() ? ((File) answer).length() > 0 : answer != null : call.get("id");
            if (call.get("submits").asBoolean()) {
                while ((job = new JobsApi(client).getJob(((Job) answer).getId(), null)).getFinishedAt() == null) {
                    Thread.sleep(200);
                }
            }
        }
        System.out.println(calls.size() + " routes answered.");
    }

    static Object argument(JsonNode call, Parameter parameter) throws Exception {
        if (parameter.getType() == File.class) {
            return Files.writeString(Files.createTempFile("table", ".csv"), call.get("file").asText()).toFile();
        }
        if (parameter.getName().endsWith("Request")) {
            return client.getObjectMapper().convertValue(call.get("json"), parameter.getType());
        }
        return switch (parameter.getName()) {
            case "id" -> job.getId();
            case "format" -> call.get("format").textValue();
            case "idempotencyKey" -> "java " + call.get("id").asText();
            default -> null;
        };
    }
}
